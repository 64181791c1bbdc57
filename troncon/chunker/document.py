"""Where pickles of the first release look for these classes. Nothing else should."""

from troncon.documents.chunk import Chunk
from troncon.documents.document import Document, Sentence

__all__ = ["Chunk", "Document", "Sentence"]
