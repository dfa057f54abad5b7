"""Results as people read them: text for the terminal, and one offline HTML page for each job."""
