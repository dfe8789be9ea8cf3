from tablegen.cli import main

main()
