// Bundlers, and the hosts that load the files of a project.

export const codes = {};

export const messages = {};
