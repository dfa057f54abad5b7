"""Station records: from traces and metadata to checked windows and their spectra."""
