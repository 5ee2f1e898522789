import type { GalleryRow, ResultPhoto } from '../../shared/api/photos.ts';
import { sameBytes } from '../../shared/ldap/bytes.ts';
import { type Problem, toProblem } from '../../shared/problem.ts';

export const MAX_READS = 4;
export const MAX_PHOTOS = 500;
export const MAX_BYTES = 32 * 1024 * 1024;

export type TilePhoto = ResultPhoto | { kind: 'failed'; problem: Problem };
type Tile = Pick<GalleryRow, 'dn' | 'stamp'>;

const bytesOf = (photo: TilePhoto | undefined): Uint8Array | undefined =>
  photo?.kind === 'image' ? photo.value : undefined;

/** Reads the photos of the tiles in sight, a few at a time, and keeps those last seen. */
export class PhotoCache {
  /** The one longest out of sight comes first. */
  private readonly held = new Map<string, { stamp: string; photo: TilePhoto }>();
  private readonly reading = new Set<string>();
  private readonly read: (dn: string) => Promise<ResultPhoto>;
  private readonly onChange: () => void;
  private wanted: Tile[] = [];

  constructor(read: (dn: string) => Promise<ResultPhoto>, onChange: () => void) {
    this.read = read;
    this.onChange = onChange;
  }

  /** An outdated photo stays until the next one has come. */
  get(dn: string): TilePhoto | undefined {
    return this.held.get(dn)?.photo;
  }

  /** Tiles that were wanted before, and whose turn has not come, are never read. */
  want(tiles: Tile[]): void {
    const dns = new Set(tiles.map(({ dn }) => dn));
    for (const { dn } of this.wanted) {
      const held = this.held.get(dn);
      if (!held || dns.has(dn)) continue;
      this.held.delete(dn);
      // A failed read is tried again when its tile comes back.
      if (held.photo.kind !== 'failed') this.held.set(dn, held);
    }
    this.wanted = tiles;
    this.readMore();
  }

  private readMore(): void {
    for (const tile of this.wanted) {
      if (this.reading.size >= MAX_READS) return;
      if (!this.reading.has(tile.dn) && this.held.get(tile.dn)?.stamp !== tile.stamp) void this.load(tile);
    }
  }

  private async load({ dn, stamp }: Tile): Promise<void> {
    this.reading.add(dn);
    const photo = await this.read(dn).catch((error): TilePhoto => ({ kind: 'failed', problem: toProblem(error) }));
    this.reading.delete(dn);
    const before = bytesOf(this.get(dn));
    // The same array keeps its tile from decoding it again.
    if (photo.kind === 'image' && before && sameBytes(before, photo.value)) photo.value = before;
    if (this.isWanted(dn)) this.held.set(dn, { stamp, photo });
    this.trim();
    this.onChange();
    this.readMore();
  }

  private isWanted(dn: string): boolean {
    return this.wanted.some((tile) => tile.dn === dn);
  }

  private trim(): void {
    let bytes = [...this.held.values()].reduce((sum, { photo }) => sum + (bytesOf(photo)?.length ?? 0), 0);
    for (const [dn, { photo }] of this.held) {
      if (this.held.size <= MAX_PHOTOS && bytes <= MAX_BYTES) return;
      if (this.isWanted(dn)) continue;
      this.held.delete(dn);
      bytes -= bytesOf(photo)?.length ?? 0;
    }
  }
}
