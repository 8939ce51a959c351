const dirname = __dirname
function fileURLToPath() {}
