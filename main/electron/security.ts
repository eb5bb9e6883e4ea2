import { app } from 'electron';

const LOCAL_SCHEMES = /^(file:\/\/\/|data:|blob:|devtools:)/;

/** No page may navigate, open another, embed one, ask for a device or reach the network. */
export function lockDown(): void {
  app.commandLine.appendSwitch('disable-background-networking');
  app.commandLine.appendSwitch('no-proxy-server');
  app.on('web-contents-created', (_, contents) => {
    contents.on('will-navigate', (event) => event.preventDefault());
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });
  app.on('session-created', (created) => {
    created.webRequest.onBeforeRequest(({ url }, respond) => respond({ cancel: !LOCAL_SCHEMES.test(url) }));
    created.setPermissionRequestHandler((_, permission, respond) =>
      respond(permission === 'clipboard-sanitized-write'),
    );
    // The spell checker would download its dictionaries.
    created.setSpellCheckerEnabled(false);
    if (process.platform !== 'darwin') created.setSpellCheckerLanguages([]);
  });
}
