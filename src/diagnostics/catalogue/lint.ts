// Linters and formatters.

export const codes = {};

export const messages = {};
