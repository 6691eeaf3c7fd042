import { exitOnFailure, node } from './shell.js';

console.error('Building Lather…');
exitOnFailure(node(['scripts/build.js']));
// The built command runs in this process, so that stopping npm stops it too.
await import('../dist/node/lather.js');
