from wdviz.app.main import main

main()
