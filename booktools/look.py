"""`python -m booktools.look NAME` photographs the last build of a page again, with no new build."""

from booktools.authoring.look import main

if __name__ == "__main__":
    raise SystemExit(main())
