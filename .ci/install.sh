#!/usr/bin/env bash
# Does what the README tells a new user to do, in an empty home outside the checkout: once with packages built from
# this checkout, and once from a clone.
set -euo pipefail
repo=$(cd "$(dirname "$0")/.." && pwd)
source "$repo/.ci/readme.sh"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

sh_block() { readme_block sh "$1" "$repo/README.md"; }

# A home of its own also keeps a cached package of the same version from standing in for the new one.
new_user() {
    mkdir -p "$work/$1/.nuget/NuGet"
    cp "$HOME/.nuget/NuGet/NuGet.Config" "$work/$1/.nuget/NuGet/" 2>/dev/null || true
    export HOME=$work/$1 DOTNET_CLI_HOME=$work/$1 NUGET_PACKAGES=$work/$1/packages PATH=$work/$1/.dotnet/tools:$PATH
    export DOTNET_ROOT=${DOTNET_ROOT:-$(dirname "$(readlink -f "$(command -v dotnet)")")}
    cd "$HOME"
}

run_program() {
    cat >"$HOME/demo/Program.cs"
    dotnet run --project "$HOME/demo" -c Release
}

use_library() {
    cd "$HOME"
    dotnet new console -o demo >/dev/null
    (cd demo && sh_block 'dotnet add package' | bash -e >/dev/null)
}

echo "-- from packages built here"
dotnet pack "$repo" -c Release --no-build -o "$work/built/artifacts"
test -f "$work"/built/artifacts/TurboCoupling.[0-9]*.snupkg
(
    new_user built
    sh_block 'dotnet tool install' | grep -v '^dotnet pack' | bash -e
    tcc --version
    tcc simulate --channel bec -n 2
    use_library
    run_program <"$repo/samples/DesignAndSimulate/Program.cs"
)

echo "-- from a clone"
(
    new_user cloned
    git -c safe.directory='*' clone -q "file://$repo" clone
    cd clone
    sh_block 'dotnet run' | grep '^dotnet run' | bash -e
    sh_block 'dotnet tool install' | bash -e
    mkdir "$HOME/tour" && cd "$HOME/tour"
    head -c 300000 /dev/urandom >photo.jpg
    sh_block 'tcc encode' | bash -ex
    cmp photo.jpg back.jpg
    # A whole search would take a minute of the run.
    sh_block 'tcc design' | sed '/^tcc design/s/$/ --time 10/; /^tcc simulate/s/$/ -n 4/' | bash -ex
    all_blocks sh "$repo/docs/first-curve.md" | bash -ex
    use_library
    readme_block csharp 'using TurboCoupling' "$repo/README.md" | run_program

    # The C# examples of each page read as one program.
    all_blocks csharp "$repo/docs/library.md" | run_program
    all_blocks csharp "$repo/docs/first-link.md" | run_program | diff - <(all_blocks text "$repo/docs/first-link.md")
)
