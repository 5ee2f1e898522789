import './app/no-eval.ts';
import '@fontsource-variable/inter';
import './ui/tokens.css';
import './ui/base.css';
import './ui/controls.css';
import './ui/overlays.css';
import { createRoot } from 'react-dom/client';
import { Frame } from './app/frame.tsx';
import { installShortcuts } from './app/shortcuts.ts';
import { resumeConnections } from './connections/connection-actions.tsx';
import { installFileDrop } from './files/file-drop.tsx';
import { keepFocus } from './ui/keep-focus.ts';
import { attempt } from './ui/toasts.tsx';

installShortcuts();
installFileDrop();
keepFocus();
void attempt(resumeConnections);
createRoot(document.getElementById('root') as HTMLElement).render(<Frame />);
