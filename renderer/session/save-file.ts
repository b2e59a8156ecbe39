import { toastFailure } from '../ui/toast.ts';
import { service } from './service.ts';

/** Asks where, and writes an export. False if the user cancels, or if it fails, of which the user is told. */
export async function saveFile(name: string, contents: string | Uint8Array): Promise<boolean> {
  const bytes = typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
  try {
    return await service.saveFile({ suggestedName: name.replace(/[\\/:*?"<>|\p{Cc}]/gu, '-'), bytes });
  } catch (cause) {
    toastFailure(cause);
    return false;
  }
}
