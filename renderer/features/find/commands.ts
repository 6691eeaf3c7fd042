import type { Command } from '../../state/commands';

export const findCommands: Command[] = [];
