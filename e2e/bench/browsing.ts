import { formatCount } from '../../shared/wording.ts';
import { CROWD } from '../servers/crowd.ts';
import { ldapTool, medians, reportLimit, reportRatio, SIGN_IN } from './measure.ts';
import { BenchedApp } from './page.ts';
import { EVERYONE, LARGE, SMALL, type Workbench } from './workbench.ts';

const CONTAINER = '[role=treeitem][title^="ou=Crowd,"]';
const FIRST_ROW = '[role=treeitem][title^="uid=user"]';

async function expectText(app: BenchedApp, selector: string, text: string): Promise<void> {
  const shown = await app.page.locator(selector).first().textContent();
  if (!shown?.includes(text)) throw new Error(`The window shows "${shown}", not "${text}".`);
}

export async function benchTree(bench: Workbench): Promise<void> {
  const expand = async (size: number) => {
    const url = await bench.crowdUrl(size);
    const listing = ['-LLL', '-E', 'pr=1000/noprompt', '-s', 'one', '-b', CROWD, '1.1'];
    return medians(async () => {
      const baseline = (await ldapTool('ldapsearch', url, listing, bench.file('names.ldif'))).ms;
      return BenchedApp.use(bench.newHome(), [url, ...SIGN_IN], async (app) => {
        const [first = 0, all = 0] = await app.timeClick(
          `${CONTAINER} .twisty`,
          FIRST_ROW,
          `${CONTAINER}[aria-busy=false]`,
        );
        await expectText(app, CONTAINER, formatCount(size));
        return { baseline, first, all, main: app.mainMib, heap: await app.heapMib() };
      });
    });
  };
  const small = await expand(SMALL);
  reportRatio('Expand 100,000: first rows', small.first, ['`ldapsearch`', small.baseline], 0.3);
  reportRatio('Expand 100,000: all rows', small.all, ['`ldapsearch`', small.baseline], 3);
  reportLimit('Expand 100,000: heap of the page', small.heap, 100, 'MiB');
  const large = await expand(LARGE);
  reportRatio('Expand 1,000,000: all rows', large.all, ['the same for 100,000', small.all], 12);
  reportLimit('Expand 1,000,000: heap of the page', large.heap, 100, 'MiB');
  reportLimit('Expand 1,000,000: main process', large.main, 500, 'MiB');
}

async function scrollAndType({ page, lkup }: BenchedApp, list: string): Promise<void> {
  await page.locator(list).first().hover();
  for (let turn = 0; turn < 10; turn++) await page.mouse.wheel(0, 40_000);
  await lkup.searchBox.fill('');
  await lkup.searchBox.pressSequentially('(sn=Fam', { delay: 30 });
  await lkup.searchBox.blur();
  await page
    .locator(list)
    .first()
    .evaluate((element) => element.scrollTo(0, 0));
}

export async function benchLoad(bench: Workbench): Promise<void> {
  const url = await bench.crowdUrl(LARGE);
  const inTree = await medians(() =>
    BenchedApp.use(bench.newHome(), [url, ...SIGN_IN], async (app) => {
      const watched = await app.watching(async () => {
        await app.timeClick(`${CONTAINER} .twisty`, FIRST_ROW);
        await scrollAndType(app, '[role=tree]');
        await app.page.locator(`${CONTAINER}[aria-busy=false]`).waitFor();
      });
      return { ...watched };
    }),
  );
  reportLimit('Scroll and type while the tree loads 1,000,000: longest task', inTree.longestTask, 100, 'ms');
  reportLimit('The same: slowest call', inTree.slowestCall, 100, 'ms');
  reportLimit('The same: peak heap of the page', inTree.peakHeapMib, 100, 'MiB');

  const inTable = await medians(() =>
    BenchedApp.use(bench.newHome(), [url, ...SIGN_IN], async (app) => {
      const { page, lkup } = app;
      let stop = 0;
      const watched = await app.watching(async () => {
        await lkup.search('(objectClass=inetOrgPerson)');
        await page.locator('[role=gridcell]').first().waitFor();
        await page.locator('[role=columnheader] button', { hasText: 'title' }).click();
        await page.locator('.search-heading ~ .toolbar input').pressSequentially('grade 1', { delay: 30 });
        await scrollAndType(app, '[role=grid]');
        await expectText(app, '.search-heading', 'so far');
        [stop = 0] = await app.timeClick('.search-heading .button', '.search-heading .caution');
      });
      return { ...watched, stop };
    }),
  );
  reportLimit(
    'Sort, filter, scroll and type while a search loads 1,000,000: longest task',
    inTable.longestTask,
    100,
    'ms',
  );
  reportLimit('The same: slowest call', inTable.slowestCall, 100, 'ms');
  reportLimit('The same: Stop', inTable.stop, 100, 'ms');
}

export async function benchGroup(bench: Workbench): Promise<void> {
  const url = await bench.crowdUrl(SMALL);
  const { baseline, ms } = await medians(async () => {
    const read = await ldapTool('ldapsearch', url, ['-LLL', '-s', 'base', '-b', EVERYONE], bench.file('group.ldif'));
    return BenchedApp.use(bench.newHome(), [url, ...SIGN_IN], async (app) => {
      const [opened = 0] = await app.timeClick('[role=treeitem][title^="cn=everyone,"]', '.value-list [role=listitem]');
      await expectText(app, '.value-list', '100,000 values');
      return { baseline: read.ms, ms: opened };
    });
  });
  reportRatio('Open a group of 100,000', ms, ['`ldapsearch`', baseline], 3, 200);
}
