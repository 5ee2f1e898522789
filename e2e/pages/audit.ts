import type { Page } from '@playwright/test';
import axe from 'axe-core';

/** The second is the least with three panes. The last is 1280×800 at 200% zoom, which halves the CSS pixels. */
export const SMALL_WINDOWS = [
  { width: 1024, height: 640 },
  { width: 861, height: 500 },
  { width: 640, height: 400 },
];

async function resize(page: Page, size: { width: number; height: number }) {
  await page.setViewportSize(size);
  // The panes take two frames to fit.
  await page.evaluate(async () => {
    for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
  });
}

/** Runs in the page. */
async function seriousViolations(onlyRules?: string[]) {
  const { violations } = await window.axe.run(document, {
    resultTypes: ['violations'],
    ...(onlyRules && { runOnly: onlyRules }),
  });
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`));
}

/** Runs in the page. Names the controls of the top layer that are cut off, with no way to scroll to them, or overlap. */
function unreachableControls() {
  const layer = [...document.querySelectorAll('.modal, .popover:not(.suggestions)')].at(-1) ?? document.body;
  const controls = [...layer.querySelectorAll('button, input, textarea, [role=tab], [role=tree], [role=grid]')].filter(
    (control) => control.checkVisibility({ visibilityProperty: true }) && control.getBoundingClientRect().width > 1,
  );
  const axes = [
    { start: 'left', end: 'right', size: 'width', overflow: 'overflowX' },
    { start: 'top', end: 'bottom', size: 'height', overflow: 'overflowY' },
  ];
  const isCutOff = (control, { start, end, size, overflow }) => {
    let box = control.getBoundingClientRect();
    for (let parent = control.parentElement; parent; parent = parent.parentElement) {
      const frame = parent.getBoundingClientRect();
      const style = getComputedStyle(parent);
      // A collapsed pane, and the end of a line that gives way to an ellipsis.
      if (frame.width === 0 && style.overflowX !== 'visible') return false;
      if (/auto|scroll/.test(style[overflow]) || style.textOverflow === 'ellipsis') {
        if (frame[size] < Math.min(box[size], 48) - 1) return true;
        box = frame;
      } else if (style[overflow] === 'hidden' && (box[start] < frame[start] - 1 || box[end] > frame[end] + 1)) {
        return true;
      }
    }
    return false;
  };
  const overlapsAnother = (control) => {
    const { left, right, top, bottom } = control.getBoundingClientRect();
    return [left + 2, right - 2].some((x) => {
      const [first, ...below] = document
        .elementsFromPoint(x, (top + bottom) / 2)
        .filter((each) => controls.includes(each));
      return first && below.includes(control) && !control.contains(first) && !first.closest('.result-header');
    });
  };
  return controls
    .filter((control) => axes.some((axis) => isCutOff(control, axis)) || overlapsAnother(control))
    .map((control) => control.ariaLabel ?? (control.textContent || control.outerHTML));
}

/** What axe calls serious or critical in the light and the dark theme, and what a small window puts out of reach. */
export async function audit(page: Page) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  const faults = await page.evaluate(seriousViolations);
  await page.emulateMedia({ colorScheme: 'dark' });
  const inDark = await page.evaluate(seriousViolations, ['color-contrast', 'link-in-text-block']);
  faults.push(...inDark.map((fault) => `dark: ${fault}`));
  await page.emulateMedia({ colorScheme: 'light' });

  const usual = await page.evaluate(() => ({ width: innerWidth, height: innerHeight }));
  for (const size of SMALL_WINDOWS) {
    await resize(page, size);
    const names = await page.evaluate(unreachableControls);
    faults.push(...names.map((name) => `out of reach at ${size.width}×${size.height}: ${name}`));
  }
  faults.push(...(await page.evaluate(seriousViolations, ['scrollable-region-focusable'])));
  await resize(page, usual);
  return faults;
}
