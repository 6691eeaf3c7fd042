import { xmlReply } from '../support/servers';
import { documentWsdl, field, restricted } from '../support/wsdl';
import { expect, test } from './fixtures';

test('a codec is written in the mapping dialog, and decodes the open response', async ({ lather, write, serve }) => {
  const result = '<opResponse xmlns="urn:test"><tags>cmVkLGdyZWVu</tags></opResponse>';
  const server = await serve((_request, response) =>
    xmlReply(
      response,
      `<e:Envelope xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"><e:Body>${result}</e:Body></e:Envelope>`,
    ),
  );
  const wsdl = write(
    'tags.wsdl',
    documentWsdl(field('tags', 't:Tags'), restricted('Tags', 'xsd:string', ''), { address: server.origin }),
  );
  await lather.addService(wsdl);
  await lather.fill({ tags: 'all' });
  await lather.send();
  await lather.pane('Mappings');
  await lather.click('Amend Tags');
  await lather.dialog.getByLabel('What it defines').selectOption('A type with a codec of your own');
  await lather.shows('function decode', 'Codec');

  const { keyboard } = lather.page;
  await lather.editor('Codec').click();
  await keyboard.press('ControlOrMeta+a');
  await keyboard.insertText('const decode = (text) => base64');
  await keyboard.type('.');
  const suggestions = lather.page.locator('.suggest-widget.visible');
  await expect(suggestions).toContainText(/decode.*encode/);
  await keyboard.press('Escape');
  await expect(suggestions).toHaveCount(0);
  await lather.click('Save');
  await expect(lather.dialog).toContainText('on line 1 of its script: SyntaxError');
  await lather.isAccessible();

  const line = lather.editor('Codec').locator('.view-line > span');
  const { width } = await line.boundingBox();
  await line.hover({ position: { x: width - 25, y: 8 } });
  await lather.sees('Converts to and from base64.');
  await lather.editor('Codec').click();
  await keyboard.press('ControlOrMeta+End');
  await keyboard.insertText("decode(text).split(',');");
  await lather.click('Save');
  await expect(lather.value('tags 2 items')).toContainText('mapping');
  await expect(lather.value('[1] green')).toBeVisible();
  await expect(lather.request.getByText('converted by a script')).toBeVisible();

  await lather.fill({ tags: 'some' });
  await lather.send();
  await expect(lather.value('[0] red')).toBeVisible();
});
