console.log(require('./old'), require('./lib/a'));
