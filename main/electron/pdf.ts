import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { BrowserWindow } from 'electron';

const PAGE_NUMBER =
  '<div style="width:100%;text-align:center;font:9px Arial,sans-serif;color:#59636e"><span class="pageNumber"></span> of <span class="totalPages"></span></div>';

/** The page goes through a file, since Chromium refuses a data: address of over two megabytes. */
export async function printPdf(html: string): Promise<Uint8Array> {
  const folder = await mkdtemp(join(tmpdir(), 'sumlik-report-'));
  const page = new BrowserWindow({
    show: false,
    webPreferences: { sandbox: true, javascript: false, spellcheck: false },
  });
  try {
    const path = join(folder, 'report.html');
    await writeFile(path, html);
    await page.loadFile(path);
    return await page.webContents.printToPDF({
      printBackground: true,
      pageSize: 'A4',
      margins: { top: 0.7, bottom: 0.7, left: 0.63, right: 0.63 },
      displayHeaderFooter: true,
      headerTemplate: '<span></span>',
      footerTemplate: PAGE_NUMBER,
    });
  } finally {
    page.destroy();
    await rm(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
