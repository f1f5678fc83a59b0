"""The site's Sphinx extensions, one for each job. Its styles and scripts are in ``assets``."""
