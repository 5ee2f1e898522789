import './app/no-eval.ts';
import '@fontsource-variable/inter';
import './ui/tokens.css';
import './ui/base.css';
import './ui/controls.css';
import './ui/notices.css';
import './ui/lists.css';
import './ui/overlays.css';
import { createRoot } from 'react-dom/client';
import { IS_SHELL } from './app/client.ts';
import { Frame } from './app/frame.tsx';
import { installNativeMenus } from './app/native-menus.ts';
import { followWindowWidth } from './app/panes.ts';
import { installShortcuts } from './app/shortcuts.ts';
import { resumeConnections } from './connections/connection-actions.tsx';
import { installFileDrop } from './files/file-drop.tsx';
import { receiveHandovers } from './links/handovers.ts';
import { FaultBoundary } from './ui/fault-boundary.tsx';
import { keepFocus } from './ui/keep-focus.ts';
import { attempt } from './ui/toasts.tsx';

installShortcuts();
installFileDrop();
keepFocus();
followWindowWidth();
if (IS_SHELL) installNativeMenus();
void attempt(resumeConnections).then(() => IS_SHELL && receiveHandovers());
createRoot(document.getElementById('root') as HTMLElement).render(
  <FaultBoundary>
    <Frame />
  </FaultBoundary>,
);
