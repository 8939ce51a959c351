// Requires that become `await import()`, or move with their set-up.

export const codes = {};

export const messages = {};
