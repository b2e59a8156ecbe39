/** Every IPC channel there is. */
export const CHANNELS = {
  call: 'call',
  reply: 'reply',
  menu: 'menu',
  dropped: 'dropped',
  /** To the window: save what is waiting. From it: whether everything is saved. */
  closing: 'closing',
} as const;
