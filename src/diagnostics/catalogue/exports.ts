// The exports of a file, and what a package publishes.

export const codes = {};

export const messages = {};
