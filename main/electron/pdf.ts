import { BrowserWindow } from 'electron';

export async function printPdf(html: string): Promise<Uint8Array> {
  const page = new BrowserWindow({
    show: false,
    webPreferences: { sandbox: true, javascript: false, spellcheck: false },
  });
  try {
    await page.loadURL(`data:text/html;base64,${Buffer.from(html).toString('base64')}`);
    return await page.webContents.printToPDF({ printBackground: true, pageSize: 'A4' });
  } finally {
    page.destroy();
  }
}
