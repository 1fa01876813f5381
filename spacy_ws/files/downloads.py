"""Downloads a published archive once, into the cache of `datasets`."""

import os
from functools import partial

from spacy_ws.files.sources import Source, path_in_url, unpacked
from spacy_ws.support.errors import InputError


def cached_archive(url: str) -> list[Source]:
    """Its members. A download that is no archive is not kept, so that the next try is afresh."""
    from datasets import DownloadManager

    try:
        path = str(DownloadManager().download(url))
    except Exception as error:  # each of the libraries under it has errors of its own
        raise InputError(f"{url}: cannot be downloaded: {error!r}") from error
    source = Source(url, path_in_url(url), partial(open, path, "rb"), os.path.getsize(path))
    try:
        return unpacked(source, path)
    except InputError:
        os.remove(path)
        raise
