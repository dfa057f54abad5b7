from ._read import from_frame as from_frame
from ._read import read_flatfile as read_flatfile
from ._write import write_flatfile as write_flatfile
