export default function parse() {}
parse.version = 2;

export { parse as 'module.exports' };
export const { version } = parse;
