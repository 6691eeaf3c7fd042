import type { Command } from '../../state/commands';

export const environmentCommands: Command[] = [];
