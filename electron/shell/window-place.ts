import path from 'node:path';
import { type BrowserWindow, type Rectangle, screen } from 'electron';
import { z } from 'zod';
import { readStored, writeStored } from '../storage/stored-file.ts';

const bounds = z.object({ x: z.int32(), y: z.int32(), width: z.int32().min(1), height: z.int32().min(1) });
const FORMAT = { version: 1, content: z.object({ bounds, isMaximized: z.boolean() }) };
/** As much of the title bar as it takes to drag the window. */
const GRIP = { width: 100, height: 30 };

export interface WindowPlace {
  bounds: Partial<Rectangle>;
  isMaximized: boolean;
}

const fileIn = (home: string): string => path.join(home, 'window-place.json');

/** Where the window last was, as far as today's displays allow. */
export async function readWindowPlace(home: string): Promise<WindowPlace | undefined> {
  const stored = await readStored(fileIn(home), FORMAT);
  if (!stored) return undefined;
  const { x, y, width, height } = stored.bounds;
  const area = screen.getDisplayMatching(stored.bounds).workArea;
  const size = { width: Math.min(width, area.width), height: Math.min(height, area.height) };
  const isInReach =
    Math.min(x + size.width, area.x + area.width) - Math.max(x, area.x) >= GRIP.width &&
    y > area.y - GRIP.height / 2 &&
    y + GRIP.height <= area.y + area.height;
  return { bounds: isInReach ? { x, y, ...size } : size, isMaximized: stored.isMaximized };
}

export async function saveWindowPlace(home: string, window: BrowserWindow): Promise<void> {
  const place = { bounds: window.getNormalBounds(), isMaximized: window.isMaximized() };
  // Throws for a damaged or newer file, which then stays as it is.
  await readStored(fileIn(home), FORMAT);
  await writeStored(fileIn(home), FORMAT, place);
}
