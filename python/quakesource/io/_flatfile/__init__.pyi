from ._read import as_flatfile as as_flatfile
from ._read import read_flatfile as read_flatfile
from ._write import write_flatfile as write_flatfile
