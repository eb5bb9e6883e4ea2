import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Bridge } from '../../shared/contract/index.ts';
import { CHANNELS } from './channels.ts';

type DroppedFile = Parameters<typeof webUtils.getPathForFile>[0];

/** Before Electron 29 there is no `webUtils`, and a dropped file carries its path. */
const pathOf = (file: DroppedFile): string =>
  (webUtils ? webUtils.getPathForFile(file) : (file as { path?: string }).path) ?? '';

const bridge: Bridge<DroppedFile> = {
  request: (name, input) => ipcRenderer.invoke(CHANNELS.request, name, input),
  listen: (listener) => ipcRenderer.on(CHANNELS.event, (_, event) => listener(event)),
  handleFor: (file) => ipcRenderer.invoke(CHANNELS.drop, pathOf(file)),
};

contextBridge.exposeInMainWorld('sumlik', bridge);
