import './photo-editor.css';
import { type ReactElement, type ReactNode, useCallback, useEffect, useState } from 'react';
import { type Problem, toProblem } from '../../shared/problem.ts';
import { formatSize } from '../../shared/wording.ts';
import { Dialog } from '../ui/dialog.tsx';
import { Choice } from '../ui/fields.tsx';
import { ProblemNotice, Spinner } from '../ui/notice.tsx';
import { type Size, squareIn, wholeOf } from './crop.ts';
import { CropFrame } from './crop-frame.tsx';
import { type ImageFile, type Jpeg, toJpeg } from './image-file.ts';
import { Photo } from './photo.tsx';

/** A JPEG up to this size is kept as it is, unless the user says otherwise. */
const SMALL_BYTES = 100 * 1024;
const PREVIEW_DELAY = 60;
const SHAPES = { square: 'Square', free: 'Free' };
const SIDES: Record<string, string> = {
  96: '96 px',
  256: '256 px',
  512: '512 px',
  1024: '1024 px',
  Infinity: 'Unchanged',
};

const describe = (format: string, { width, height }: Size, { length }: Uint8Array): string =>
  `${format.toUpperCase()}, ${width} × ${height}, ${formatSize(length)}`;

/** The last result stays while the next is made. */
function usePreview(convert: () => Promise<Jpeg>): { jpeg?: Jpeg; problem?: Problem } {
  const [preview, setPreview] = useState({});
  useEffect(() => {
    let isCurrent = true;
    const timer = setTimeout(async () => {
      const next = await convert().then(
        (jpeg) => ({ jpeg }),
        (error) => ({ problem: toProblem(error) }),
      );
      if (isCurrent) setPreview(next);
    }, PREVIEW_DELAY);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [convert]);
  return preview;
}

interface Props {
  title: string;
  image: ImageFile;
  /** The attribute, and the most that the server takes in it. */
  description: string;
  maxBytes: number | undefined;
  submitLabel: string;
  onSubmit(value: Uint8Array): unknown;
  /** More fields. */
  children?: ReactNode;
}

export function PhotoEditor(props: Props): ReactElement {
  const { title, image, description, maxBytes, submitLabel, onSubmit, children } = props;
  const { bitmap, content, format, name } = image;
  const [wantsKept, setWantsKept] = useState(format === 'jpeg' && content.length <= SMALL_BYTES);
  const [shape, setShape] = useState<keyof typeof SHAPES>('square');
  const [crop, setCrop] = useState(squareIn(wholeOf(bitmap)));
  const [side, setSide] = useState('512');
  const convert = useCallback(() => toJpeg(bitmap, crop, Number(side), maxBytes), [bitmap, crop, side, maxBytes]);
  const { jpeg, problem } = usePreview(convert);
  const canKeep = !!format && content.length <= (maxBytes ?? Infinity);
  const isKept = wantsKept && canKeep;
  const result = isKept ? content : jpeg?.content;
  const original = describe(format ?? name.split('.').at(-1) ?? '', bitmap, content);
  const mode = (keeps: boolean, label: string): ReactElement => (
    <label className="check">
      <input
        type="radio"
        name="mode"
        checked={isKept === keeps}
        disabled={keeps && !canKeep}
        onChange={() => setWantsKept(keeps)}
      />
      {label}
    </label>
  );

  return (
    <Dialog
      title={title}
      isWide
      // The preview may lag behind the frame.
      submit={{ label: submitLabel, run: async () => onSubmit(isKept ? content : (await convert()).content) }}
    >
      <div className="photo-editor">
        <div className="field">
          <p className="small quiet clip" title={name}>
            {name}: {original}
          </p>
          <CropFrame
            bitmap={bitmap}
            crop={isKept ? undefined : crop}
            isSquare={shape === 'square'}
            onChange={setCrop}
          />
        </div>
        <div className="stack">
          <div className="line">
            <div className="photo-preview">
              {result ? <Photo value={result} alt="Preview" /> : !problem && <Spinner />}
            </div>
            <div className="grow" role="status" aria-label="Result">
              <p>{isKept ? original : jpeg && describe('jpeg', jpeg, jpeg.content)}</p>
              {maxBytes && (
                <p className="small quiet">
                  {description} takes up to {formatSize(maxBytes)}.{!isKept && jpeg?.isReduced && ' Reduced to fit.'}
                </p>
              )}
            </div>
          </div>
          <div className="field" role="radiogroup" aria-label="Treatment">
            {mode(false, 'Crop, shrink and convert to JPEG')}
            {mode(true, 'Keep the file byte for byte')}
            <p className="small quiet">
              {isKept
                ? 'Its metadata stays, and may tell where it was taken.'
                : 'Converting drops metadata, such as place and camera. Transparency becomes white.'}
            </p>
            {isKept && format !== 'jpeg' && <p className="small caution">Other programs expect a JPEG here.</p>}
          </div>
          {!isKept && (
            <div className="columns">
              <Choice
                label="Shape"
                value={shape}
                options={SHAPES}
                onChange={(next) => {
                  setShape(next);
                  setCrop(next === 'square' ? squareIn(crop) : wholeOf(bitmap));
                }}
              />
              <Choice label="Longest side" value={side} options={SIDES} onChange={setSide} />
            </div>
          )}
          {children}
          {!isKept && <ProblemNotice problem={problem} />}
        </div>
      </div>
    </Dialog>
  );
}
