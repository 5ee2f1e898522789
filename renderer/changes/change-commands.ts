import { Check, FileText, Trash2 } from 'lucide-react';
import { type Command, onServer } from '../app/command.ts';
import { applyChanges, discardChanges, previewChanges } from './change-actions.tsx';

export const changeCommands = {
  apply: { label: 'Apply the staged changes', icon: Check, bind: onServer((id) => applyChanges(id)) },
  preview: { label: 'Show the staged changes as LDIF', icon: FileText, bind: onServer((id) => previewChanges(id)) },
  discard: { label: 'Discard the staged changes…', icon: Trash2, bind: onServer((id) => discardChanges(id)) },
} satisfies Record<string, Command>;
