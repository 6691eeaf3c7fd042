import { expect, test } from 'vitest';
import { exchangeHandlers } from '../../../electron/api/exchanges';
import { historyOf } from '../../../electron/api/inspection/inspection';
import { Jar } from '../../../electron/transport/cookies';
import { resolveTarget } from '../../../electron/workspace/resolve-target';
import { Workspace } from '../../../electron/workspace/workspace';
import { serve } from '../../support/fixtures';
import { xmlReply } from '../../support/servers';
import { envelope, temporaryFolder } from '../../support/soap';

test('a secret that a single send captures, or its script sets, is not kept in the history', async () => {
  const server = await serve((_request, response) =>
    xmlReply(response, envelope('<t:in><token>first-token</token><renewal>second-token</renewal></t:in>')),
  );
  const workspace = await Workspace.open(temporaryFolder(), 'Test');
  const variables = new Map(['token', 'renewal'].map((name) => [name, { secret: true }]));
  const context: any = {
    state: { root: workspace.root, dataFolder: temporaryFolder() },
    resolve: (target) => resolveTarget(workspace, target),
    surroundings: async () => ({ variables, cookies: new Jar() }),
    progress: () => undefined,
  };
  const request: any = {
    name: 'Log on',
    endpoint: server.origin,
    envelope: envelope('<t:logOn/>'),
    captures: [{ variable: 'token', from: 'values', path: 'token' }],
    checks: [{ type: 'script', script: 'variables.set("renewal", response.values.renewal)' }],
  };
  const { id } = await exchangeHandlers['exchange.send']({ target: { request } }, context);
  const { http } = await historyOf(context).read(id);
  expect(http.response.body.toString()).toContain('<token>******</token><renewal>******</renewal>');
});
