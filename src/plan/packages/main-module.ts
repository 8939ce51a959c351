


export { needsMainModule } from '../../program/packages/callers.js';
