import './palette.css';
import { commandMenus, keysLabel } from '../app/commands.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';

type Keys = [effect: string, ...keys: string[]];

/** Keys that belong to a control, and so are not in the registry. */
const CONTROL_KEYS: [title: string, keys: Keys[]][] = [
  [
    'Trees and tables',
    [
      ['Move by a row', 'ArrowUp', 'ArrowDown'],
      ['Move further', 'PageUp', 'PageDown', 'Home', 'End'],
      ['Fold and unfold, or change the column', 'ArrowLeft', 'ArrowRight'],
      ['Extend the selection', 'Shift+ArrowUp', 'Shift+ArrowDown'],
      ['Select all results', 'Mod+A'],
      ['Open the entry, or edit the cell', 'Enter'],
      ['Open it in a tab that stays', 'Shift+Enter'],
      ['Show its menu', 'Shift+F10'],
    ],
  ],
  [
    'Values and suggestions',
    [
      ['Stage the value', 'Enter'],
      ['Start a new line in it', 'Shift+Enter'],
      ['Leave it as it was', 'Escape'],
      ['Show suggestions', 'ArrowDown'],
      ['Take the suggestion', 'Tab'],
    ],
  ],
  [
    'LDIF editor',
    [
      ['Complete a name', 'Ctrl+Space'],
      ['Find and replace', 'Mod+F'],
      ['Find the next', 'Mod+G'],
      ['Undo typing', 'Mod+Z'],
    ],
  ],
];

export function showShortcuts(): Promise<void> {
  const ofCommands = commandMenus().map(({ label: title, groups }): [string, Keys[]] => [
    title,
    groups.flat().flatMap(({ label, shortcut }): Keys[] => (shortcut ? [[label.replace('…', ''), shortcut]] : [])),
  ]);
  return showDialog(() => (
    <Dialog title="Keyboard shortcuts" isWide>
      <div className="shortcut-sheet">
        {[...ofCommands, ...CONTROL_KEYS]
          .filter(([, rows]) => rows.length > 0)
          .map(([title, rows]) => (
            <section key={title}>
              <h3>{title}</h3>
              <dl>
                {rows.map(([effect, ...keys]) => (
                  <div key={effect} className="line">
                    <dt className="grow">{effect}</dt>
                    <dd>
                      {keys.map((key) => (
                        <kbd key={key}>{keysLabel(key)}</kbd>
                      ))}
                    </dd>
                  </div>
                ))}
              </dl>
            </section>
          ))}
      </div>
    </Dialog>
  ));
}
