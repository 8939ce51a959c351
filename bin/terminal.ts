// What the command shows besides the report.
import { printable } from '../src/base/printable.js';
import type { Progress, ReportOptions } from '../src/index.js';
import { shellWord } from '../src/report/shell.js';

const QUIET_MS = 400;
const REDRAW_MS = 80;
const LABELS = {
  read: 'Reading',
  plan: 'Planning',
  transform: 'Editing',
  check: 'Checking',
  write: 'Writing',
  format: 'Formatting',
  verify: 'Verifying',
};

export function usesColor({ isTTY }: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  return !NO_COLOR && (FORCE_COLOR ? FORCE_COLOR !== '0' : isTTY === true && TERM !== 'dumb');
}

/** One line that is redrawn, on a terminal only, and only once the run has taken a while. Each run of the verify command gets a line that stays. */
export function progressLine(stream: NodeJS.WriteStream): { show(progress: Progress): void; clear(): void } {
  let nextAt = Date.now() + QUIET_MS;
  let shown = false;
  const clear = (): void => {
    if (shown) stream.write('\r\x1b[K');
    shown = false;
  };
  return {
    clear,
    show({ phase, done, total, note = '' }) {
      if (phase === 'verify') {
        clear();
        stream.write(`${LABELS.verify}, run ${done + 1}: ${printable(note)}\n`);
      } else if (stream.isTTY && Date.now() >= nextAt) {
        nextAt = Date.now() + REDRAW_MS;
        shown = true;
        stream.write(`\r\x1b[K${LABELS[phase]} ${done > 0 ? `${done}/` : ''}${total} files`);
      }
    },
  };
}

const commandLine = (words: readonly string[]): string => ['cjs2esm', ...words.map(shellWord)].join(' ');

/** The words less the flags that match, each with the value that follows it. */
const withoutValued = (words: readonly string[], flag: RegExp): string[] =>
  words.filter((word, index) => !flag.test(word.replace(/=.*/, '')) && !flag.test(words[index - 1] ?? ''));

/** The commands that follow on the one with these words. `elsewhere` is the project, if the current folder is not in it. */
export function suggestedCommands(
  argv: readonly string[],
  elsewhere: string | undefined,
): ReportOptions['commands'] {
  const writing = withoutValued(argv, /^--(output|reporter)$/).filter(
    (word) => !/^(--dry|--check|--print|-[dp]+)$/.test(word),
  );
  return {
    write: commandLine(writing),
    undo: commandLine(['--undo', elsewhere ?? []].flat()),
    step: (transform) =>
      commandLine([...withoutValued(writing, /^(-t|--transform)$/), '--transform', transform]),
  };
}
