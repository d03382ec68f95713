"""Why a hack is faster or slower: where its time goes, and how its search unfolds."""
