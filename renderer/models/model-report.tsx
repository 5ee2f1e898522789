import { FATES, type ModelReport } from '../../shared/api/models.ts';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Notice } from '../ui/notice.tsx';

export const showModelReport = (folderName: string, { files, notices }: ModelReport): Promise<unknown> =>
  showDialog(() => (
    <Dialog title={`Model written to “${folderName}”`} isWide>
      {notices.map((notice) => (
        <Notice key={notice} tone="warning">
          {notice}
        </Notice>
      ))}
      {Object.entries(FATES).map(([fate, label]) => {
        const paths = files.filter((file) => file.fate === fate).map(({ path }) => path);
        return (
          paths.length > 0 && (
            <section key={fate} aria-label={label}>
              <h3 className="field-label">{label}</h3>
              <ul className="model-files mono">
                {paths.map((path) => (
                  <li key={path} className="breakable">
                    {path}
                  </li>
                ))}
              </ul>
            </section>
          )
        );
      })}
      <p className="quiet">
        Install ldapts 9, and import <code>connect</code> from index.ts. The files outside generated/ are yours to edit.
      </p>
    </Dialog>
  ));
