// Builds the desktop app for this system. Arguments go to electron-builder, such as --dir for a folder alone.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { exitOnFailure, node } from './shell.js';

const given = process.argv.slice(2);
if (!given.includes('--no-build')) exitOnFailure(node(['scripts/build.js']));

const runtime = process.env.ELECTRON_OVERRIDE_DIST_PATH;
const version = runtime && readFileSync(join(runtime, 'version'), 'utf8').trim().replace(/^v/, '');
const local = runtime ? [`-c.electronDist=${runtime}`, `-c.electronVersion=${version}`] : [];
// The page is never loaded from file:. This fuse came with Electron 29, and naming it stops the packaging of an older one.
const fuses = Number.parseInt(version) < 29 ? [] : ['-c.electronFuses.grantFileProtocolExtraPrivileges=false'];
process.exit(
  node(['node_modules/electron-builder/cli.js', ...local, ...fuses, ...given.filter((each) => each !== '--no-build')]),
);
