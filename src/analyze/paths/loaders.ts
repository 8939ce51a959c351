// The names by which code says that it loads, or looks through, a folder.

const FOLDER_WORDS =
  /^(require|(auto)?load(er)?|include|walk(er)?|scan|consign|enrouten|dirs?|dirname|director(y|ies)|folders?|routes|controllers|models|entities|migrations|seeds|subscribers|plugins|commands|tasks|handlers)$/;

/** These take a folder to work in, or to write to: `cwd`, `outDir`, `ensureDir`. */
const OTHER_WORDS =
  /^(cwd|root|base|context|out(put|dir)?|dest(ination)?|te?mp|cache|logs?|upload|ensure|empty|is|make|create|remove|copy|views?|layouts?|partials|templates?|public)$/;

/** `commandDir`, `require-all` and `MODELS_PATH` are two words each. */
const wordsOf = (name: string): string[] =>
  name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/);

export const namesOtherFolder = (name = ''): boolean => wordsOf(name).some((word) => OTHER_WORDS.test(word));

/** Whether a function, an option or a package of that name is likely to load the files of a folder that it is given. */
export const namesFolderLoader = (name = ''): boolean =>
  wordsOf(name).some((word) => FOLDER_WORDS.test(word)) && !namesOtherFolder(name);
