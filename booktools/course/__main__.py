"""python -m booktools.course --help"""

from booktools.course.cli import main

if __name__ == "__main__":
    main()
