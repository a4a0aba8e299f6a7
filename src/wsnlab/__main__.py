from wsnlab.cli.main import main

main()
