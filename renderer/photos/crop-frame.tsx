import { type KeyboardEvent, type PointerEvent, type ReactElement, useEffect, useId, useRef } from 'react';
import { type Corner, type Crop, moved, resized, shrunk, wholeOf } from './crop.ts';
import { paint } from './image-file.ts';

const CANVAS_SIDE = 900;
/** Key presses from one edge of the image to the other. */
const STEPS = 50;
const CORNERS = { nw: [-1, -1], ne: [1, -1], sw: [-1, 1], se: [1, 1] } as const;
const ARROWS: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

interface Props {
  bitmap: ImageBitmap;
  /** Without it, the image shows whole. */
  crop: Crop | undefined;
  isSquare: boolean;
  onChange(crop: Crop): void;
}

const percent = (part: number, whole: number): string => `${(100 * part) / whole}%`;

export function CropFrame({ bitmap, crop, isSquare, onChange }: Props): ReactElement {
  const hintId = useId();
  const canvas = useRef<HTMLCanvasElement>(null);
  const drag = useRef<{ from: Crop; x: number; y: number; corner?: Corner }>(undefined);
  useEffect(() => paint(canvas.current as HTMLCanvasElement, bitmap, wholeOf(bitmap)), [bitmap]);

  const change = (from: Crop, corner: Corner | undefined, x: number, y: number): void =>
    onChange(corner ? resized(from, bitmap, corner, x, y, isSquare) : moved(from, bitmap, x, y));
  const onPointerDown = (event: PointerEvent): void => {
    if (!crop || event.button !== 0) return;
    const corner = CORNERS[(event.target as HTMLElement).dataset.corner as keyof typeof CORNERS];
    drag.current = { from: crop, x: event.clientX, y: event.clientY, corner };
    event.currentTarget.setPointerCapture(event.pointerId);
  };
  const onPointerMove = ({ clientX, clientY }: PointerEvent): void => {
    if (!drag.current || !canvas.current) return;
    const { from, x, y, corner } = drag.current;
    const scale = bitmap.width / canvas.current.getBoundingClientRect().width;
    change(from, corner, (clientX - x) * scale, (clientY - y) * scale);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    if (!crop || !arrow) return;
    event.preventDefault();
    const step = Math.ceil(Math.max(bitmap.width, bitmap.height) / STEPS);
    change(crop, event.shiftKey ? CORNERS.se : undefined, arrow[0] * step, arrow[1] * step);
  };
  const place = crop && {
    left: percent(crop.left, bitmap.width),
    top: percent(crop.top, bitmap.height),
    width: percent(crop.width, bitmap.width),
    height: percent(crop.height, bitmap.height),
  };

  return (
    <div className="field">
      <div className="crop-stage">
        <div className="crop-image" style={{ width: `min(100cqw, 100cqh * ${bitmap.width / bitmap.height})` }}>
          <canvas ref={canvas} role="img" aria-label="The image" {...shrunk(bitmap, CANVAS_SIDE)} />
          {crop && (
            <>
              <div className="crop-shade">
                <div style={place} />
              </div>
              <div
                role="application"
                aria-label="Crop frame"
                aria-describedby={hintId}
                // biome-ignore lint/a11y/noNoninteractiveTabindex: it takes the arrow keys, and no widget role has two dimensions
                tabIndex={0}
                className="crop-frame"
                style={place}
                onKeyDown={onKeyDown}
                onPointerDown={onPointerDown}
                onPointerMove={onPointerMove}
                onLostPointerCapture={() => {
                  drag.current = undefined;
                }}
              >
                {Object.keys(CORNERS).map((name) => (
                  <span key={name} data-corner={name} />
                ))}
              </div>
            </>
          )}
        </div>
      </div>
      {crop && (
        <p className="small quiet">
          <span id={hintId}>Drag the frame or its corners. Arrow keys move it; with Shift they resize it.</span>
          <span className="unseen" aria-live="polite">
            {crop.width} × {crop.height}, {crop.left} from the left, {crop.top} from the top
          </span>
        </p>
      )}
    </div>
  );
}
