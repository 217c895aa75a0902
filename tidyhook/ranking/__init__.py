"""Which repair the author meant, and how sure that is."""
