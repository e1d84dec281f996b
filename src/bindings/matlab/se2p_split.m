function flow = se2p_split(u, outputs)
% SE2P_SPLIT  Takes a result apart into its outputs.
%
%   flow = se2p_split(u, outputs)
%
%   u comes from a sum with the option 'outputs', and outputs is that option, in any order. flow has
%   those of these fields that it names, each with a last dimension K if u has K pages:
%
%   velocity    N-by-3
%   pressure    N-by-1
%   gradient    N-by-3-by-3, where gradient(n, i, j) is du_i/dx_j
%   vorticity   N-by-3
%   spin        N-by-3; spheres with rotation have the outputs 'velocity,spin'
%
%   Example:
%     outputs = {'velocity', 'pressure'};
%     flow = se2p_split(se2p_stokeslet(rand(9, 3), rand(9, 3), [1 1], 'outputs', outputs), outputs);
%
%   See also SE2P_STOKESLET, SE2P_PLAN.
    narginchk(2, 2);
    names = {'velocity', 'pressure', 'gradient', 'vorticity', 'spin'};
    widths = [3 1 9 3 3];
    asked = strsplit(strjoin(reshape(cellstr(outputs), 1, []), ','), ',');
    unknown = setdiff(asked, names);
    if ~isempty(unknown)
        error('se2p:argument', 'there is no output "%s"; use %s', unknown{1}, strjoin(names, ', '));
    end
    widths = widths .* ismember(names, asked);
    if size(u, 2) ~= sum(widths)
        error('se2p:argument', 'u has %d columns, but these outputs have %d', size(u, 2), ...
              sum(widths));
    end
    last = cumsum(widths);
    flow = struct();
    for k = find(widths)
        flow.(names{k}) = u(:, last(k) - widths(k) + 1:last(k), :);
    end
    if isfield(flow, 'gradient')
        % The library stores it by rows.
        flow.gradient = permute(reshape(flow.gradient, size(u, 1), 3, 3, size(u, 3)), [1 3 2 4]);
    end
end
