from cohortcast.cli import run

run()
