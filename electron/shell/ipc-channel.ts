export const IPC_CHANNEL = 'lkup';
