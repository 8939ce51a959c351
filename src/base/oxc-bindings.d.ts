// The native functions of oxc-parser, which it exports without types.
declare module 'oxc-parser/src-js/bindings' {
  export { parse, parseSync } from 'oxc-parser';
}
