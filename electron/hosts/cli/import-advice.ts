import type { Advice } from '#shared/import-report';

export const advice: Advice = {
  groovy: 'Run with --allow-groovy.',
  environment: 'Run with --allow-groovy. This needs no Java.',
  classes: 'Give their jars with --classpath.',
  root: (folder) => `Add --root ${/[\s'$&()]/.test(folder) ? `"${folder}"` : folder}`,
};

export const whereAllPlacesAre = 'With --json, lather import lists them all.';
