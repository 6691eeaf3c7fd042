// npm runs this before it packs, and when it installs Lather from a git address, where there is no dist yet.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { node, root } from './shell.js';

const { npm_command: command, npm_config_ignore_scripts: ignored } = process.env;
// After `npm ci`, whatever comes next builds for itself. npm 10 runs this even when told to ignore scripts.
const wanted = command !== 'ci' && ignored !== 'true';
// An install without the development packages has nothing to build with.
const possible = command === 'pack' || existsSync(join(root, 'node_modules', 'esbuild'));
if (wanted && possible) process.exit(node(['scripts/build.js']));
