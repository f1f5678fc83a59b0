"""What a field may be called, and which units it may have. Every step of reading uses this.

``field_names`` and ``synonyms`` say which field a header names. ``header_words`` finds its unit,
and ``units`` and ``currencies`` say what that means. Their words are in one ``vocabulary``.
"""
