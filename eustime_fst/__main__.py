from eustime_fst.cli import main

main()
