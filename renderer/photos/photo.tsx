import { type ReactNode, useEffect, useState } from 'react';

interface Props {
  value: Uint8Array;
  alt?: string;
  /** Shows if the browser cannot decode it. */
  fallback?: ReactNode;
}

export function Photo({ value, alt = 'Portrait', fallback }: Props): ReactNode {
  const [url, setUrl] = useState<string>();
  const [brokenUrl, setBrokenUrl] = useState<string>();
  useEffect(() => {
    // Browsers find the real raster format by themselves; the type only keeps it from being taken for a document.
    const created = URL.createObjectURL(new Blob([value.slice()], { type: 'image/jpeg' }));
    setUrl(created);
    return () => URL.revokeObjectURL(created);
  }, [value]);
  if (!url) return null;
  // Dragged, it would count as a dropped file.
  return url === brokenUrl ? fallback : <img src={url} alt={alt} draggable={false} onError={() => setBrokenUrl(url)} />;
}
