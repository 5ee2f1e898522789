import {
  Building2,
  FileText,
  Folder,
  Globe,
  KeyRound,
  Link2,
  type LucideIcon,
  Monitor,
  User,
  Users,
} from 'lucide-react';
import type { EntryKind } from '../../shared/ldap/entry-kind.ts';

export const ENTRY_ICONS: Record<EntryKind, LucideIcon> = {
  link: Link2,
  host: Monitor,
  person: User,
  group: Users,
  domain: Globe,
  organization: Building2,
  folder: Folder,
  role: KeyRound,
  other: FileText,
};
