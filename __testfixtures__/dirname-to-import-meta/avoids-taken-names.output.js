import { fileURLToPath as _fileURLToPath } from 'node:url'
import { dirname as _dirname } from 'node:path'

const __dirname = _dirname(_fileURLToPath(import.meta.url))

const dirname = __dirname
function fileURLToPath() {}
