// Room on the user's disk for a SIARD file that an archive holds compressed, since it must be read out of order.

const FOLDER = "arkrule-temporary";

/** Nothing if the browser gives no such room, as without HTTPS and in some private windows. */
async function inFolder<T>(work: (folder: FileSystemDirectoryHandle) => Promise<T>): Promise<T | undefined> {
  try {
    const root = await navigator.storage.getDirectory();
    const folder = await root.getDirectoryHandle(FOLDER, { create: true });
    // The lock keeps a new file from being removed before it is open.
    return await navigator.locks.request(FOLDER, () => work(folder));
  } catch {
    return undefined;
  }
}

/** Removes the files of workers that have ended, in any tab. The browser refuses to remove one that is open. */
export async function removeTemporaryFiles(): Promise<void> {
  await inFolder(async (folder) => {
    for await (const name of folder.keys()) await folder.removeEntry(name).catch(() => {});
  });
}

export class TemporaryFile {
  readonly #handle: FileSystemSyncAccessHandle;
  size = 0;

  private constructor(handle: FileSystemSyncAccessHandle) {
    this.#handle = handle;
  }

  static open(): Promise<TemporaryFile | undefined> {
    return inFolder(async (folder) => {
      const file = await folder.getFileHandle(crypto.randomUUID(), { create: true });
      return new TemporaryFile(await file.createSyncAccessHandle());
    });
  }

  append(bytes: Uint8Array): void {
    if (this.#handle.write(bytes, { at: this.size }) !== bytes.length) throw new Error("its storage is full");
    this.size += bytes.length;
  }

  read(offset: number, buffer: Uint8Array): number {
    return this.#handle.read(buffer, { at: offset });
  }

  clear(): void {
    if (this.size > 0) this.#handle.truncate(0);
    this.size = 0;
  }
}
