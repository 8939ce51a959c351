// Looks at a package from outside, as a project that depends on it does.
import fs from 'node:fs';
import path from 'node:path';
import { quote, shell } from './shell.js';

const PROBE_TIMEOUT_MS = 20_000;

const PROBE = `
const [name, how] = process.argv.slice(2);
const shape = (value) => ({ type: typeof value, keys: Object(value) === value ? Object.keys(value) : [] });
const look = async () => {
  if (how === 'require') return shape(require(name));
  const namespace = await import(name);
  return { ...shape(namespace.default), named: Object.keys(namespace).filter((key) => !['default', 'module.exports'].includes(key)) };
};
look().catch((error) => ({ error: String(error).split('\\n')[0].slice(0, 200) })).then((view) => {
  require('fs').writeFileSync(how + '.json', JSON.stringify(view));
  process.exit();
});`;

/** What a project that depends on the package sees through import() and through require(). */
export async function probeApi(name, work, root) {
  const consumer = path.join(work, 'consumer');
  const link = path.join(consumer, 'node_modules', name);
  fs.mkdirSync(path.dirname(link), { recursive: true });
  fs.symlinkSync(root, link);
  fs.writeFileSync(path.join(consumer, 'probe.cjs'), PROBE);
  const views = {};
  for (const how of ['import', 'require']) {
    const { output } = await shell(`node --no-warnings probe.cjs ${quote(name)} ${how}`, {
      cwd: consumer,
      timeout: PROBE_TIMEOUT_MS,
    });
    const report = path.join(consumer, `${how}.json`);
    views[how] = fs.existsSync(report)
      ? { ...JSON.parse(fs.readFileSync(report, 'utf8')), printed: output }
      : { error: 'exited or hung while loading' };
  }
  return views;
}

function difference(before, after) {
  if (after.error) return after.error;
  if (after.type !== before.type) return `typeof is ${after.type}, was ${before.type}`;
  const missing = (from = [], within = []) => from.filter((key) => !within.includes(key));
  const differences = Object.entries({
    'keys lost': missing(before.keys, after.keys),
    'keys gained': missing(after.keys, before.keys),
    'named exports lost': missing(before.named, after.named),
  }).filter(([, keys]) => keys.length);
  return (
    differences
      .map(([label, keys]) => `${label}: ${keys.slice(0, 6).join(', ')}${keys.length > 6 ? ', ...' : ''}`)
      .join('; ') || null
  );
}

export function compareApi(before, after) {
  const imported = difference(before.import, after.import);
  const required = difference(before.require, after.require);
  return { ok: !imported && !required, imported, required };
}
