from aco_ui.command import main

if __name__ == "__main__":
    main()
