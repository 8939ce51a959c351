// In real Chromium: a project converted for the browser, and the HTML report.
import fs from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, test } from '@jest/globals';
import { chromium } from 'playwright-core';
import { migrate } from '../src/index.js';
import { cli, project } from './support/project.js';

const executablePath =
  process.env.CHROMIUM ??
  process.env.PATH.split(delimiter)
    .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)))
    .find(fs.existsSync);
if (!executablePath)
  process.stderr.write('The browser tests are skipped: put chromium on PATH, or set CHROMIUM.\n');

(executablePath ? describe : describe.skip)('Chromium', () => {
  let browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath,
      args: [
        '--disable-quic',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
      ],
    });
  });
  afterAll(() => browser?.close());

  test('loads a project that was converted for the browser', async () => {
    const cwd = project({
      'index.html': '<script type="module" src="main.js"></script>',
      'main.js':
        "const { shout } = require('./lib');\nconst later = () => require('./mark');\ndocument.title = shout(require('./words.json').hello) + later() + later();\n",
      'lib/index.js': 'exports.shout = (text) => text.toUpperCase();\n',
      'mark.js': "module.exports = '!';\n",
      'words.json': '{ "hello": "hello" }',
      'server-only.js': 'module.exports = (name) => require(name);\n',
    });
    const { diagnostics } = await migrate({ cwd, paths: ['.'], target: 'browser' });
    expect(diagnostics.map(({ file, code }) => `${file} ${code}`)).toEqual([
      'server-only.js not-for-browser',
    ]);

    const types = { html: 'text/html', js: 'text/javascript', json: 'application/json' };
    const server = createServer(({ url }, response) =>
      fs.readFile(join(cwd, url), (error, bytes) =>
        response
          .writeHead(error ? 404 : 200, { 'content-type': types[url.split('.').pop()] ?? '' })
          .end(bytes),
      ),
    );
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    try {
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/index.html`);
      expect(await page.title()).toBe('HELLO!!');
    } finally {
      server.close().closeAllConnections();
    }
  });

  test('shows the HTML report offline, by keyboard, with source as text', async () => {
    const markup = '</script><img src=x onerror="document.title=1">';
    const root = project({
      'main.js': `// ${markup}\nrequire('./a');\nexports.load = (name) => require(name);\n`,
      'a.js': "module.exports = process.env.A;\nrequire('./<b>old');\n",
      '<b>old.js': "with (Math) require('./ring');\n",
      'ring.js': "require('./<b>old');\n",
    });
    cli(root, ['.', '--dry', '--reporter', 'html', '--output', 'report.html']);
    const page = await browser.newPage({ offline: true });
    const events = [];
    page
      .on('pageerror', (error) => events.push(error))
      .on('request', (request) => events.push(request.url()));
    const url = pathToFileURL(join(root, 'report.html')).href;
    await page.goto(url);
    expect(await page.innerText('.totals')).toMatch(/1\s+native\s+1\s+bridged\s+2\s+kept/);

    await page.focus('.node.kept[data-file]');
    await page.keyboard.press('Enter');
    expect(await page.innerText('#detail')).toMatch(
      /<b>old\.js[^]*Holds back\s*ring\.js[^]*`with` statement/,
    );

    expect(await page.locator('#graph .node text').allTextContents()).toEqual(
      expect.arrayContaining(['<b>old.js', 'ring.js']),
    );

    await page.fill('#filter', 'main');
    await page.keyboard.press('ArrowDown');
    expect(await page.innerText('#shown')).toBe('1 of 5 files');
    expect(await page.innerText('#detail')).toContain(markup);
    expect(await page.innerText('.row:has(+ .finding)')).toContain('require(name)');
    expect([events, await page.locator('img, #files b').count()]).toEqual([[url], 0]);

    const background = async (colorScheme) =>
      page
        .emulateMedia({ colorScheme })
        .then(() => page.evaluate('getComputedStyle(document.body).backgroundColor'));
    expect([await background('light'), await background('dark')]).toEqual([
      'rgb(255, 255, 255)',
      'rgb(17, 21, 26)',
    ]);
  });

  test.each([20, 2000])(
    'with %i files the report opens on a diff, and its graph names the causes',
    async (size) => {
      const ring = size / 4;
      const files = Array.from({ length: size }, (_, index) =>
        index < ring
          ? [
              `ring/r${index}.js`,
              `require('./r${(index + 1) % ring}');\n${index === 0 ? 'with (Math) PI;\n' : ''}`,
            ]
          : [`src/part${index}.js`, "const path = require('path');\nexports.a = path.sep;\n"],
      );
      const main = 'exports.load = (name) => require(name);\n';
      const root = project({
        ...Object.fromEntries(files),
        'main.js': main,
        'a.js': 'module.exports = process.env.A;\n',
      });
      cli(root, ['.', '--dry', '--reporter', 'html', '--output', 'report.html']);
      const page = await browser.newPage({ offline: true, viewport: { width: 1280, height: 800 } });
      await page.goto(pathToFileURL(join(root, 'report.html')).href);

      const { width, height, y } = await page.locator('#detail').boundingBox();
      expect([width > 800, height > 600, y < 150]).toEqual([true, true, true]);
      expect(await page.locator('#detail .finding').count()).toBeGreaterThan(0);
      const labels = await page.locator('#graph .node text').allTextContents();
      expect(labels.slice(0, 4)).toEqual([
        'Syntax that modules forbid',
        `${ring} files · sloppy-syntax`,
        'ring/r0.js',
        expect.stringMatching(/^ring/),
      ]);
      expect(labels.length).toBeLessThan(20);

      await page.click(size > 20 ? '.node.more' : '.node.cause');
      expect(await page.innerText('#shown')).toMatch(size > 20 ? `${ring - 1} of ` : '1 of ');
    },
  );
});
