"""As `bench_fet`, with its options, on the examples of FET's other modes."""

from tests.bench import bench_fet
from tests.fet_judge import other_examples


def main():
    bench_fet.main(other_examples)


if __name__ == "__main__":
    main()


if __name__ == "__main__":
    main()
