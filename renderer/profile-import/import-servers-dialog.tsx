import './profile-import.css';
import { FolderOpen, SearchX } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import type { ImportSource } from '../../shared/api/profile-import.ts';
import { counted } from '../../shared/wording.ts';
import { api } from '../app/client.ts';
import { loadLayout } from '../app/panes.ts';
import { loadProfiles } from '../connections/connection-store.ts';
import { chooseFileToRead } from '../files/choose-file.tsx';
import { Button, LinkButton } from '../ui/button.tsx';
import { Dialog, showDialog } from '../ui/dialog.tsx';
import { Pending, Placeholder } from '../ui/notice.tsx';
import { announce } from '../ui/toasts.tsx';
import { useLoaded } from '../ui/use-loaded.ts';
import { SourceSection } from './source-section.tsx';

export const findInUsualPlaces = (): Promise<ImportSource[]> => api.findServers({});

/** With the system's dialog, the file and its passwords do not pass through the page. */
async function findInChosenFile(): Promise<ImportSource[] | undefined> {
  const offered = await api.chooseFile({});
  const file = offered === 'browse' ? await chooseFileToRead() : offered;
  return file ? api.findServers({ fileId: file.id }) : undefined;
}

function ImportServersDialog(): ReactElement {
  const usual = useLoaded(findInUsualPlaces);
  const [chosen, setChosen] = useState<ImportSource[]>();
  const [unticked, setUnticked] = useState<string[]>([]);
  const sources = chosen ?? usual.value;
  const offered = sources?.flatMap(({ servers }) => servers.map(({ id }) => id)) ?? [];
  const serverIds = offered.filter((id) => !unticked.includes(id));
  const run = async (): Promise<void> => {
    const count = await api.importServers({ serverIds }).finally(loadProfiles);
    await loadLayout();
    announce(`Imported ${counted(count, 'server')}`);
  };
  const label = serverIds.length > 0 ? `Import ${counted(serverIds.length, 'server')}` : 'Import';
  return (
    <Dialog
      title="Import servers"
      isWide
      submit={{ label, run, isDisabled: serverIds.length === 0 }}
      extras={(action) => (
        <>
          <Button
            icon={FolderOpen}
            onPress={() => void action.run(async () => setChosen((await findInChosenFile()) ?? chosen))}
          >
            Choose a file…
          </Button>
          {chosen && <Button onPress={() => setChosen(undefined)}>Back to the usual places</Button>}
        </>
      )}
    >
      <div className="line">
        <p className="grow quiet">Importing only saves settings. It connects to no server, and takes no password.</p>
        {offered.length > 1 && (
          <LinkButton onPress={() => setUnticked(serverIds.length > 0 ? offered : [])}>
            {serverIds.length > 0 ? 'Select none' : 'Select all'}
          </LinkButton>
        )}
      </div>
      {!sources && <Pending problem={usual.problem} retry={() => usual.reload()} />}
      {sources?.length === 0 && (
        <Placeholder icon={SearchX}>
          <p>No servers were found in the usual places.</p>
          <p>Choose a .tklkup, an ldap.conf or .ldaprc, or Apache Directory Studio's connections.xml or .lbc export.</p>
        </Placeholder>
      )}
      {sources?.map((source) => (
        <SourceSection
          key={source.files.join()}
          source={source}
          ticked={serverIds}
          onTick={(id, isTicked) => setUnticked(isTicked ? unticked.filter((each) => each !== id) : [...unticked, id])}
        />
      ))}
    </Dialog>
  );
}

export const showServerImport = (): Promise<void> => showDialog(() => <ImportServersDialog />);
