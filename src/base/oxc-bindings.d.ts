// The native function of oxc-parser, which it exports without types.
declare module 'oxc-parser/src-js/bindings' {
  export { parseSync } from 'oxc-parser';
}
