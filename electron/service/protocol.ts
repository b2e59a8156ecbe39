import type { ServiceEvent, ServiceFailure } from './api.ts';
import type { Packet } from './chunked-messages.ts';

// The messages between a window and the service: the same over Electron's IPC and over a WebSocket.

export interface Call {
  readonly id: number;
  readonly method: string;
  readonly request: unknown;
}

export type Reply =
  | { readonly id: number; readonly value: unknown }
  | { readonly id: number; readonly failure: ServiceFailure }
  | { readonly event: ServiceEvent };

/** A command as the native menu shows it. Menus and items keep the order of the list. */
export interface NativeMenuItem {
  readonly id: string;
  readonly label: string;
  readonly menu: string;
  /** Neighbours of one group share a section. */
  readonly group: string;
  /** `Mod+R`. Only shown: the window handles the keys. */
  readonly shortcut?: string;
  readonly enabled?: boolean;
  readonly checked?: boolean;
}

/** What the preload script gives the desktop's window, as `window.voltsec`. */
export interface DesktopBridge {
  send(call: Call): void;
  onReply(listener: (packet: Packet<Reply>) => void): void;
  setMenu(items: readonly NativeMenuItem[]): void;
  /** Also allows the window to open that path. Empty for a file that is not on disk. */
  pathOfFile(file: File): string;
  /** The window closes once `prepare` gives true; after false, the user is asked. */
  onClosing(prepare: () => Promise<boolean>): void;
}
