import { setImmediate } from 'node:timers/promises';

/** Gives signals and timers their turn, and throws if that aborted the run. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
  // Code that a finished job has woken would be back from one wait before Node has looked for signals.
  await setImmediate();
  await setImmediate();
  signal?.throwIfAborted();
}
