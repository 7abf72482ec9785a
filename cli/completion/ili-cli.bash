# shellcheck shell=bash
# Bash completion for ili-cli. Commands and options are read from its --help, so they cannot drift.

_ili_cli_offer() {
	mapfile -t -O "${#COMPREPLY[@]}" COMPREPLY < <(compgen -W "$*" -- "$cur")
}

_ili_cli_offer_layers() {
	_ili_cli_offer "$(timeout 1 "$program" layer list 2>/dev/null | sed '1d; /^- /d; s/ .*//')"
}

# Fills placeholders, with one for each option that takes a value, and operands from a help text.
_ili_cli_read_help() {
	local usage=${1%%$'\n'*} rest=$1
	local listed=$'\n''  (--[a-z-]+)( ([^[:space:]]+))?' bracketed='\[(--[a-z-]+)( ([^]]+))?\]'

	while [[ $rest =~ $listed || $usage =~ $bracketed ]]; do
		placeholders[${BASH_REMATCH[1]}]=${BASH_REMATCH[3]}
		rest=${rest/"${BASH_REMATCH[0]}"/}
		usage=${usage/"${BASH_REMATCH[0]}"/}
	done
	usage=${usage/'[OPTION]...'/}
	read -ra operands <<<"${usage//[][]/}"
	operands=("${operands[@]:3}") # after "Usage: ili-cli COMMAND"
}

# Takes an option's name, which is empty for an operand, and the placeholder.
_ili_cli_value() {
	case $1:$2 in
	*:*'|'*) _ili_cli_offer "${2//|/ }" ;;
	*:C | *:COLOR) _ili_cli_offer '@COLOR_NAMES@' ;;
	*:FILE | *:PATH) _filedir ;;
	*:DEGREES) _ili_cli_offer 0 90 180 270 ;;
	*:PERCENT) _ili_cli_offer 0 25 50 75 100 ;;
	:BOARD) _ili_cli_offer "$("$program" boards 2>/dev/null | sed '/^$/,$d; s/ .*//')" ;;
	--align:*) _ili_cli_offer left center right ;;
	--colors:*) _ili_cli_offer 24bit 256 ;;
	--fit:*) _ili_cli_offer contain cover stretch none ;;
	--format:*) _ili_cli_offer rgb565le rgb24 bgra rgba ;;
	--from:*) _ili_cli_offer "$(compgen -G '/dev/dri/card*')" "$(compgen -G '/dev/fb[0-9]*')" ;;
	--icon:*) _ili_cli_offer info ok warning error ;;
	:NAME) _ili_cli_offer_layers ;;
	--output:*) _ili_cli_offer "$(compgen -G '/sys/class/drm/card*-*' | cut -d - -f 2-)" ;;
	--font:*)
		if [[ $cur == */* ]]; then
			_filedir
		else
			_ili_cli_offer sans serif monospace \
				"$("$program" fonts 2>/dev/null | sed '1d; s/ .*//')"
		fi
		;;
	esac
}

# Completes what follows the command whose name is words[$1].
_ili_cli_arguments() {
	local -A placeholders=()
	local help name operands i operand=0 options_ended=

	help=$("$program" help "${words[$1]}" 2>/dev/null) || return
	_ili_cli_read_help "$help"

	for ((i = $1 + 1; i <= cword; i++)); do
		name=${words[i]}
		if [[ $help == *'[-- COMMAND'* && ($options_ended || $name != -*) ]]; then
			_ili_cli_program "$i"
			return
		elif ((i == cword)); then
			break
		elif [[ $options_ended || $name != --* ]]; then
			((++operand))
		elif [[ $name == -- ]]; then
			options_ended=yes
		elif [[ ${placeholders[$name]-} ]] && ((++i == cword)); then
			_ili_cli_value "$name" "${placeholders[$name]}"
			return
		fi
	done

	if [[ ! $options_ended && ${words[cword]} == --*=* ]]; then
		_ili_cli_value "$prev" "${placeholders[$prev]-}"
	elif [[ ! $options_ended && ($cur == -* || ! ${operands[operand]-}) ]]; then
		_ili_cli_offer "${!placeholders[@]}" --help
	else
		_ili_cli_value '' "${operands[operand]-}"
	fi
}

# Hands over to the completion of the program at words[$1]. That counts in COMP_WORDS, where bash
# has also split the words at = and :.
_ili_cli_program() {
	local before offset=0

	printf -v before %s "${words[@]:0:$1}"
	while [[ $before ]] && ((offset < COMP_CWORD)); do
		before=${before#"${COMP_WORDS[offset++]}"}
	done
	_command_offset "$offset"
}

_ili_cli() {
	local cur prev words cword split program i

	_init_completion -s -n : || return
	program=${words[0]/#\~/$HOME}
	for ((i = 1; i < cword; i++)); do
		case ${words[i]} in
		--socket | --layer) ((++i)) ;;
		help | -*) ;;
		*)
			_ili_cli_arguments "$i"
			return
			;;
		esac
	done

	if [[ $prev == --socket ]]; then
		_filedir
	elif [[ $prev == --layer ]]; then
		_ili_cli_offer_layers
	elif [[ $cur == -* ]]; then
		_ili_cli_offer --socket --layer --help --version
	elif [[ $split != true ]]; then
		_ili_cli_offer help "$("$program" --help 2>/dev/null |
			sed -nE '/^Examples/q; s/^  ([a-z-]+) .*/\1/p')"
	fi
}

complete -F _ili_cli ili-cli
