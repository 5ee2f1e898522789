import { ImagePlus, X } from 'lucide-react';
import { type ReactElement, useId } from 'react';
import type { Schema } from '../../shared/schema/schema.ts';
import { formatSize } from '../../shared/wording.ts';
import { Photo } from '../photos/photo.tsx';
import { askForPhotoValue } from '../photos/photo-dialogs.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { ProblemNotice } from '../ui/notice.tsx';
import { useAction } from '../ui/use-action.ts';
import { FieldLabel } from './field-input.tsx';

interface Props {
  schema: Schema;
  attribute: string;
  value: Uint8Array | undefined;
  onChange(value: Uint8Array | undefined): void;
}

export function FirstPhoto({ schema, attribute, value, onChange }: Props): ReactElement {
  const id = useId();
  const { problem, run } = useAction();
  const choose = (): void => void run(async () => onChange((await askForPhotoValue(schema, attribute)) ?? value));
  return (
    <div className="field">
      <FieldLabel id={id} label="Photo" attribute={attribute} />
      <div className="line first-photo">
        <Button id={id} icon={ImagePlus} aria-label="Choose a photo…" onPress={choose}>
          Choose a photo…
        </Button>
        {value && (
          <>
            <Photo value={value} alt="The chosen photo" />
            <span className="small quiet grow">{formatSize(value.length)}</span>
            <IconButton icon={X} label="Remove the photo" onPress={() => onChange(undefined)} />
          </>
        )}
      </div>
      <ProblemNotice problem={problem} />
    </div>
  );
}
