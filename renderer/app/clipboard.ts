import { announce } from '../ui/toasts.tsx';

export async function copyText(text: string, what: string): Promise<void> {
  await navigator.clipboard.writeText(text);
  announce(`Copied ${what}`);
}
